/** The transport counts in 32-bit integers, which are quick and whose sums are exact in any order. These are their units. */

/** A stopping power of 20 still fits in 16 bits. */
export const UNITS_PER_RSP = 3200;
/** A residual range of 1,300 mm still fits in 31 bits. */
export const UNITS_PER_RANGE_MM = 512 * UNITS_PER_RSP;
/** This is the unit of an energy, and of an energy times its LET in keV/µm. */
export const UNITS_PER_MEV = 4096;
