/** The name itself if it is free, or else the first free one of `name_2`, `name_3`, ... It is then taken. */
export function claimName(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}_${count}`;
  taken.add(free);
  return free;
}

/**
 * Names for the columns of several tables side by side. A name that more than one has gets each table's suffix;
 * the others, and `reserved`, are left as they are.
 */
export function suffixedNames(
  tables: readonly string[][],
  suffixes: readonly string[],
  reserved: readonly string[],
): string[][] {
  const uses = new Map<string, number>();
  for (const name of [...tables.flat(), ...reserved]) uses.set(name, (uses.get(name) ?? 0) + 1);
  const isShared = (name: string): boolean => (uses.get(name) as number) > 1;
  const taken = new Set([...reserved, ...tables.flat().filter((name) => !isShared(name))]);
  return tables.map((names, i) =>
    names.map((name) =>
      isShared(name) ? claimName(suffixes[i] === "" ? name : `${name}_${suffixes[i]}`, taken) : name,
    ),
  );
}
