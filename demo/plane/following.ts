import { computed, effect, type Signal, signal } from "@preact/signals";

/**
 * What a worker gives for the newest question, which is asked again only when the JSON of its key changes. One is under
 * way at a time, so a hand that moves fast queues nothing up.
 */
export function following<Question, Answer>(
  ask: () => Question | undefined,
  answer: (question: Question) => Promise<readonly Answer[]>,
  keyOf: (question: Question) => unknown = (question) => question,
): Signal<readonly Answer[]> {
  const answers = signal<readonly Answer[]>([]);
  const key = computed(() => {
    const question = ask();
    return question === undefined ? undefined : JSON.stringify(keyOf(question));
  });
  let isRunning = false;

  async function catchUp(): Promise<void> {
    if (isRunning) return;
    isRunning = true;
    let answeredKey: string | undefined;
    do {
      answeredKey = key.value;
      const question = ask();
      const found = question ? await answer(question).catch(() => []) : [];
      // The question may have been withdrawn meanwhile.
      answers.value = key.value ? found : [];
    } while (answeredKey !== key.value);
    isRunning = false;
  }

  effect(() => {
    // Reading the key makes the effect follow it.
    void key.value;
    queueMicrotask(catchUp);
  });
  return answers;
}
