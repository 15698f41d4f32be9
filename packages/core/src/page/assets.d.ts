// The build makes this module from page-app.tsx and the template's styles.
export const script: string;
export const style: string;
