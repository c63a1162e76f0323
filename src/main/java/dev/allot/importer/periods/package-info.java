/** The tables of a schedule: its totals and availability. */
package dev.allot.importer.periods;
