// The build generates this module from app.tsx and the template's styles.
export const script: string;
export const style: string;
