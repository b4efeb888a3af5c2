/** Problems with a project's files and settings. */
export const PROJECT_CODES = {
  "not-text": { severity: "error", hint: "Remove or rename the file, or save it as UTF-8." },
  "file-too-large": { severity: "error", hint: "Split it into several files." },
} as const;
