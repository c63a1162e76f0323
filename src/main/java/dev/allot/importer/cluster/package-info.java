/** What Kubernetes and Slurm print about their nodes. */
package dev.allot.importer.cluster;
