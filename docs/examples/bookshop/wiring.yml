# yaml-language-server: $schema=../../../dist/schema.json
components:
  log:
    factory: pino#default
    args:
      - collection: { level: { env: LOG_LEVEL, default: info } }
    shared: true

  db:
    factory: '@electric-sql/pglite#PGlite.create'
    dispose: close
    shared: true

  catalogue:
    className: ./catalogue.js#Catalogue
    constructor: [{ componentRef: db }, { componentRef: log }]
    init: prepare
    dispose: close
    shared: true

  # One of each for every request.
  requestId: { provided: true, scope: scoped }
  requestLog:
    factory: { componentRef: log, method: child }
    args:
      - collection: { requestId: { componentRef: requestId } }
    scope: scoped
  checkout:
    className: ./checkout.js#Checkout
    constructor: [{ componentRef: catalogue }, { componentRef: requestLog }]
    dispose: close
    scope: scoped

  # factory.js supplies this. It runs a function with the checkout of a new request.
  withCheckout: { provided: true, as: ./server.js#WithCheckout }

  server:
    className: ./server.js#Server
    constructor:
      - { componentRef: catalogue }
      - { componentRef: withCheckout }
      - { componentRef: log }
      - { env: PORT, type: int, default: 3000 }
    init: listen
    dispose: close
    shared: true
