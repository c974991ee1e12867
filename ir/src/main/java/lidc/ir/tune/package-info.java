/**
 * What the passes that trade area for cycles go by: operator times, the profile, the user's pragmas
 * and the limit on growth. Those passes live in the packages below this one.
 */
package lidc.ir.tune;
