export const plotter = undefined as never;
