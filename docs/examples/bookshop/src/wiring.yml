# yaml-language-server: $schema=../../../../dist/schema.json
defaults: { shared: true, autowire: true }
discover: [./routes, ./payments.ts]
components:
  log:
    factory: pino#default
    args: [{ collection: { level: { env: LOG_LEVEL, default: info } } }]
    autowire: false
  db: { as: ./ports#Database, factory: '@electric-sql/pglite#PGlite.create', dispose: close, autowire: false }
  catalogue: { as: ./ports#Catalogue, className: ./catalogue#SqlCatalogue, init: prepare, dispose: close }
  payments:
    as: ./ports#Payments
    env: PAYMENTS
    default: invoice
    cases: { invoice: { componentRef: InvoicePayments }, none: { componentRef: NoPayments } }

  # One of each for every request.
  request: { as: ./ports#RequestInfo, provided: true, scope: scoped }
  checkout: { className: ./checkout#Checkout, dispose: close, scope: scoped }

  buyBook:
    className: ./routes/buy-book#BuyBook
    constructor: { withCheckout: { componentRef: checkout, withScope: true } }
  server:
    className: ./server#Server
    constructor: { port: { env: PORT, type: int, default: 3000 } }
    init: listen
    dispose: close
