/** A job's life cycle, its storage, and the workers that solve it. */
package dev.allot.job;
