import { confirm, isCancel, text } from '@clack/prompts';
import type { ZodType } from 'zod';
import { SetupError } from '../../platform/setup-error.ts';

export async function answerTo<Value>(
  prompt: Promise<Value>,
  cancelled = 'Setup was cancelled, and nothing was changed.',
): Promise<Exclude<Value, symbol>> {
  const answer = await prompt;
  if (isCancel(answer)) throw new SetupError(cancelled);
  return answer as Exclude<Value, symbol>;
}

export const askYes = (message: string, initialValue: boolean): Promise<boolean> =>
  answerTo(confirm({ message, initialValue }));

/** Asks until the answer keeps the rule. Enter alone takes the suggestion, and typing replaces it. */
export async function askText(message: string, rule: ZodType<string>, suggestion = ''): Promise<string> {
  const validate = (typed?: string) => {
    const { error } = rule.safeParse(typed || suggestion);
    return error && `It ${error.issues[0]?.message}.`;
  };
  return rule.parse(
    await answerTo(text({ message, placeholder: suggestion, defaultValue: suggestion, validate })),
  );
}
