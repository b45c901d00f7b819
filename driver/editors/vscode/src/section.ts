/** A part of the goal panel. The extension sends the page all of them at once. */
export type Section = [heading: string, texts: string[]];
