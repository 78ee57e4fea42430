import { requireArgument } from './error.js';

/** Copies the options that are given over their defaults, and refuses any that has no default. */
export function assignKnown<T extends object>(defaults: T, options: NoInfer<Partial<T>>): T {
  for (const [name, value] of Object.entries(options)) {
    requireArgument(Object.hasOwn(defaults, name), `there is no option "${name}"`);
    if (value !== undefined) Object.assign(defaults, { [name]: value });
  }
  return defaults;
}

/** 0 or 1, for one of two words. */
export function choice(value: string, first: string, second: string): number {
  if (value === first) return 0;
  if (value !== second) requireArgument(false, `"${value}" is neither "${first}" nor "${second}"`);
  return 1;
}
