# Carries orders, written as CSV lines to a log file, into a Postgres table.
#
#   weir apply -f examples/orders-stream.yaml -i LOG_DIR=/var/log/shop -i WAREHOUSE_URL=postgres://...
kind: datasource
name: warehouse
type: postgres
url: ${WAREHOUSE_URL}
---
kind: group
name: shop
---
kind: stream
group: shop
name: orders
format: { type: csv }
schema:
  columns:
    - { name: id, type: bigint, nullable: false }
    - { name: customer, type: string }
    - { name: email, type: string }
    - { name: amount, type: 'decimal(12,2)' }
    - { name: qty, type: int }
    - { name: status, type: string }
    - { name: paid, type: boolean }
    - { name: ordered_on, type: date }
    - { name: updated_at, type: timestamp }
    - { name: note, type: string }
sources:
  - type: tail
    path: ${LOG_DIR}/orders.log* # the * also covers rotated files
sinks:
  - type: postgres
    datasource: warehouse
    table: orders
