// The samples are made of these components and declarations.

export const of = (name, rest = {}) => ({ className: `./app#${name}`, ...rest });
export const made = (name, rest = {}) => ({ factory: `./app#${name}`, ...rest });
export const exported = (name) => ({ export: `./app#${name}` });
export const choice = (cases, rest = {}) => ({ env: 'MODE', cases, ...rest });
export const it = (parameters) => `export class It { constructor(${parameters}) {} }`;

export const payments = `export interface Payments { pay(): void }
  export class InMemory implements Payments { pay() {} }`;
export const stores = `export interface Store { load(): void }
  export class Disk implements Store { load() {} }
  export class Cloud implements Store { load() {} }`;
export const guards = `export interface Guard { allows(): boolean }
  export class Real implements Guard { allows() { return false; } }
  export class Fake implements Guard { allows() { return true; } }`;
export const checks = `export interface Check { check(): void }
  export interface Mailer { send(): void }
  export class Ping implements Check { check() {} }
  export class Smtp implements Check, Mailer { check() {} send() {} }`;
export const log = 'export class Log { log() {} }';
export const backup = 'export interface Backup { save(): void }';
