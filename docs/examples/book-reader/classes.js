export class MemoryDb {
  constructor(books) {
    this.books = books;
  }
}

export class BookReader {
  constructor(db) {
    this.db = db;
  }

  setVoice(voice) {
    this.voice = voice;
  }

  read(title) {
    return `"${this.db.books[title]}" (${this.voice})`;
  }
}
