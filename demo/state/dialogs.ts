import { signal } from "@preact/signals";

export const openDialog = signal<"gallery" | "help" | "download" | undefined>(undefined);

export function closeDialog(): void {
  openDialog.value = undefined;
}
