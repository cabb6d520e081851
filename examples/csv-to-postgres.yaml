# Loads a file into a table, which is created if it is missing:
#   weir run examples/csv-to-postgres.yaml -i CSV=orders.csv -i WAREHOUSE_URL=postgres://...
kind: job
name: load-orders
sources:
  - type: file
    path: ${CSV}
sinks:
  - type: postgres
    url: ${WAREHOUSE_URL}
    table: ${TABLE:orders}
    mode: append
