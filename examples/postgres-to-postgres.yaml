# Makes a table equal to one in another database. Readers see the old rows until all of the new ones are there.
#   weir run examples/postgres-to-postgres.yaml -i FROM_URL=postgres://... -i TO_URL=postgres://...
kind: job
name: mirror-orders
parallelism: 2
sources:
  - type: postgres
    url: ${FROM_URL}
    table: ${TABLE:orders}
    split_by: ${SPLIT_BY:id}
sinks:
  - type: postgres
    url: ${TO_URL}
    table: ${TABLE:orders}
    mode: replace
