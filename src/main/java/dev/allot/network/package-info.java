/** Graph sequences, their generators and weights, and link loss. */
package dev.allot.network;
