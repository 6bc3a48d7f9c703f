# yaml-language-server: $schema=../../../dist/schema.json
defaults: { shared: true }
components:
  log:
    factory: pino#default
    args:
      - collection: { level: { env: LOG_LEVEL, default: info } }

  db:
    factory: '@electric-sql/pglite#PGlite.create'
    dispose: close

  catalogue:
    className: ./catalogue.js#Catalogue
    constructor: [{ componentRef: db }, { componentRef: log }]
    init: prepare
    dispose: close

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

  server:
    className: ./server.js#Server
    constructor:
      - { componentRef: catalogue }
      - { componentRef: checkout, withScope: true }
      - { componentRef: log }
      - { env: PORT, type: int, default: 3000 }
    init: listen
    dispose: close
