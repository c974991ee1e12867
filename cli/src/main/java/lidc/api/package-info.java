/**
 * The Java API of lidc, which starts at {@link lidc.api.Lidc}. Nothing here is ever removed or
 * changed. All other packages are internal, and no type of theirs appears in this one.
 */
package lidc.api;
