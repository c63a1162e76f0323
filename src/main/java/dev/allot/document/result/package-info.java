/** Answers agent by agent, and as CSV. */
package dev.allot.document.result;
