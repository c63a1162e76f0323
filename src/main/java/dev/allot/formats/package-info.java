/** The job request, and JSON, CSV and MATPOWER to and from it. */
package dev.allot.formats;
