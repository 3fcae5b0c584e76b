/** The attributes of a box that may scroll, which must be within reach of the keyboard. */
export const scrolling = (label: string) => ({ role: "group", tabIndex: 0, "aria-label": label }) as const;
