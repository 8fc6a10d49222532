package dev.berth.sample.boot;

import jakarta.servlet.http.HttpSession;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.servlet.support.SpringBootServletInitializer;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** A JSON service that brings its own Jackson, SLF4J and SnakeYAML, all of which Berth uses too. */
@SpringBootApplication
@RestController
public class GreetingApplication extends SpringBootServletInitializer {
    public record Greeting(String name, String self, boolean returning) {}

    @GetMapping("/greetings/{name}")
    public Greeting greet(@PathVariable("name") String name, HttpSession session) {
        String self = ServletUriComponentsBuilder.fromCurrentRequest().build().toUriString();
        return new Greeting(name, self, !session.isNew());
    }
}
