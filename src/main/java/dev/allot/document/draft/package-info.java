/** A job while it is being read. */
package dev.allot.document.draft;
