/**
 * A network as PyPSA exports it to CSV. An export leaves out the standard types of lines and transformers, so the figures
 * of those that matter here are resources of this package. They are PyPSA's (MIT licence), which has them from pandapower.
 */
package dev.allot.importer.pypsa;
