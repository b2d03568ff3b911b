/** Without its undefined fields, so that what is stored as JSON reads back as it was. */
export function definedFields<Fields extends object>(record: Fields): Fields {
  const defined: Partial<Fields> = {};
  for (const key in record) if (record[key] !== undefined) defined[key] = record[key];
  return defined as Fields;
}
