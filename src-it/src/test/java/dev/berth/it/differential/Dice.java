package dev.berth.it.differential;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The seeded source of every choice that the generator makes. */
final class Dice {
    private final SplittableRandom random;

    Dice(long seed) {
        this.random = new SplittableRandom(seed);
    }

    boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    /** Both ends included. */
    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    String oneOf(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    String oneOf(String... choices) {
        return oneOf(List.of(choices));
    }

    List<String> several(int least, int most, Supplier<String> one) {
        return Stream.generate(one).limit(between(least, most)).toList();
    }

    /** A table of choices, written with white space between them. */
    static List<String> words(String text) {
        return List.of(text.strip().split("\\s+"));
    }
}
