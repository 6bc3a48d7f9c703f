/** `setFooBar` for the property `fooBar`. */
export function setterFor(property: string): string {
  const name = `set${property.replace(/^./u, (first) => first.toUpperCase())}`;
  // Once it has been a key, a string is interned, and engines can then cache where the method is found.
  return Object.keys({ [name]: 0 })[0]!;
}

/** The property that a member stands for: `fooBar` for both `setFooBar` and `fooBar`. */
export function propertyOf(member: string): string {
  return member.replace(/^set(\p{Lu})/u, (_, first: string) => first.toLowerCase());
}
