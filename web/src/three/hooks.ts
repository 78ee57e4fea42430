// Joining in on the callbacks and methods of three.js objects, beside the user's own.

type Callback = (this: object, ...parameters: unknown[]) => void;

/** Makes a callback that also does our part. */
export type Wrap = (callback: Callback) => Callback;

/** Each callback is wrapped once, so one that is saved and put back, as effects do, stays the same. */
export function remembering(wrap: Wrap): Wrap {
  const wrappers = new WeakMap<Callback, Callback>();
  return (callback) => {
    const wrapper = wrappers.get(callback) ?? wrap(callback);
    wrappers.set(callback, wrapper).set(wrapper, wrapper);
    return wrapper;
  };
}

/** Wraps the callback that the object has, and any that it is given later. */
export function wrapCallback<Name extends string>(
  object: Record<Name, unknown>,
  name: Name,
  wrap: Wrap,
): void {
  let wrapper = wrap(object[name] as Callback);
  Object.defineProperty(object, name, {
    configurable: true,
    get: () => wrapper,
    set: (callback: Callback | null | undefined) => {
      wrapper = wrap(callback ?? doNothing);
    },
  });
}

function doNothing(): void {
  // Stands for a callback that was cleared.
}

/** For this object alone. `replacement` gets a function that calls the method that it had. */
export function replaceMethod<Name extends string, Result>(
  object: Record<Name, (...parameters: never[]) => Result>,
  name: Name,
  replacement: (original: () => Result) => Result,
): void {
  const original = object[name];
  Object.defineProperty(object, name, {
    configurable: true,
    writable: true,
    value: (...parameters: never[]) => replacement(() => original.apply(object, parameters)),
  });
}
