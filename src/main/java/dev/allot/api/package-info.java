/** Routes, event streams, errors and access. */
package dev.allot.api;
