export const words = (text) => text.trim().split(/\s+/);

export const built = (file) => import(new URL(`../../dist/${file}`, import.meta.url).href);
