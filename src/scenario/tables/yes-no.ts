const YES = /^(y|yes|t|true|on|online|1([.,]0+)?|x|✓|✔|ja|j|wahr|oui|vrai|s[ií]|sim|verdadero)$/i;
const NO = /^(n|no|f|false|off|offline|0([.,]0+)?|nein|nee|falsch|non|faux|n[aã]o|falso)$/i;

export function yesOrNo(text: string): boolean | undefined {
  return YES.test(text) ? true : NO.test(text) ? false : undefined;
}
