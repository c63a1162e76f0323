/** Unit-commitment cases in the JSON format of the Power Grid Library. */
package dev.allot.importer.pglib;
