export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const MAX_NESTING = 32;
export const MAX_VALUES = 2_000_000;
export const MAX_CHAIN = 1000;
export const MAX_OBJECTS = 1_000_000;
export const MAX_BUDGET = 8_000_000;
