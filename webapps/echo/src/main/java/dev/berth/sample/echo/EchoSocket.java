package dev.berth.sample.echo;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;

/** Sends each text message back. */
@ServerEndpoint("/ws")
public final class EchoSocket {
    @OnMessage
    public String echo(String message) {
        return message;
    }
}
