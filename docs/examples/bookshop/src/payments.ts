import type { Book, Payments } from './ports.js';

export class InvoicePayments implements Payments {
  charge({ id, sold }: Book): string {
    return `invoice ${id}-${sold}`;
  }
}

export class NoPayments implements Payments {
  charge(): string {
    return 'free of charge';
  }
}
