components:
  db:
    className: MemoryDb
    constructor:
      - value: { Moby-Dick: Call me Ishmael. }
    shared: true
  bookReader:
    className: BookReader
    constructor:
      - { componentRef: db }
    properties:
      voice: calm
