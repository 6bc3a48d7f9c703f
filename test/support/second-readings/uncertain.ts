// Small projects that can be read in two ways. `gets` is what the component `it` is given, and `readings` is what it is
// given once the line with that purpose has been pasted.

import { ALIASES } from './aliases.js';
import { LISTS } from './lists.js';
import { OPTIONAL } from './optional.js';
import { PASSED_OVER } from './passed-over.js';
import { ROLES } from './roles.js';
import { UNUSED } from './unused.js';

export const UNCERTAIN = { ...PASSED_OVER, ...ALIASES, ...OPTIONAL, ...LISTS, ...UNUSED, ...ROLES };
