/** Each kind of limit as fields of a job and of its result. */
package dev.allot.document.constraints;
