/** Checks the parts of a job together, and makes its task. */
package dev.allot.document.request;
