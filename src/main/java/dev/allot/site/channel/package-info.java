/** The network between sites: TLS connections from site to site, with no coordinator. */
package dev.allot.site.channel;
