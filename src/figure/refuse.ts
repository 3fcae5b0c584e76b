import { InputError } from "../model/diagnostic.ts";

export function refuse(code: string, message: string, fix?: string): never {
  throw new InputError({ code, message, fix });
}

export const badOption = (message: string, fix?: string): never => refuse("figure-option", message, fix);
export const undrawable = (message: string, fix: string): never =>
  refuse("undrawable", message, `${fix}, or write the numbers to a .csv file`);
