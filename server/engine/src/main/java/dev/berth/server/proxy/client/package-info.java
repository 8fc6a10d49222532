/**
 * Opens and keeps connections to back ends, with TLS where they have it. It may touch only the calls' shared types.
 */
@NullMarked
package dev.berth.server.proxy.client;

import org.jspecify.annotations.NullMarked;
