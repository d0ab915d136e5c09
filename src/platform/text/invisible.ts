/** A pattern for a character that shows nothing: Unicode's ignorable, format and upper control characters. */
export const INVISIBLE = String.raw`[\p{Default_Ignorable_Code_Point}\p{Cf}\x80-\x9f]`;

/** A pattern for those that leave a word whole, such as a soft hyphen: all but spaces and direction controls. */
export const INSIDE_A_WORD = String.raw`(?:(?![\u200b\p{Bidi_Control}])${INVISIBLE})`;
