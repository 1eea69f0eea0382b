package io.rdbkit.replay;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;

/** Draws commands from the weighted grammar in {@code traffic.txt}, with their placeholders still in them. */
final class Shapes {
    private final TreeMap<Double, String> byWeightBefore = new TreeMap<>();
    private final Random random;
    private double totalWeight;

    Shapes(Random random) throws IOException {
        this.random = random;
        try (InputStream in = Shapes.class.getResourceAsStream("traffic.txt")) {
            for (String line : new String(in.readAllBytes(), US_ASCII).lines().toList()) {
                if (!line.isEmpty() && !line.startsWith("#")) {
                    byWeightBefore.put(totalWeight, line.substring(line.indexOf(' ') + 1));
                    totalWeight += Double.parseDouble(line.substring(0, line.indexOf(' ')));
                }
            }
        }
    }

    List<String> next() {
        String shape = byWeightBefore.floorEntry(random.nextDouble(totalWeight)).getValue();
        return List.of(expand(shape).strip().split(" +", -1));
    }

    private String expand(String shape) {
        List<String> choices = new ArrayList<>();
        StringBuilder choice = new StringBuilder();
        for (int at = 0, depth = 0, start = 0; at < shape.length(); at++) {
            char c = shape.charAt(at);
            if ("([{".indexOf(c) >= 0) {
                start = depth++ == 0 ? at : start;
            } else if (")]}".indexOf(c) >= 0) {
                choice.append(--depth == 0 ? expandGroup(c, shape.substring(start + 1, at)) : "");
            } else if (depth == 0 && c == '|') {
                choices.add(choice.toString());
                choice.setLength(0);
            } else if (depth == 0) {
                choice.append(c);
            }
        }
        choices.add(choice.toString());
        return choices.get(random.nextInt(choices.size()));
    }

    private String expandGroup(char end, String inside) {
        int count = end == ')' ? 1 : end == ']' ? random.nextInt(5) / 3 : 1 + random.nextInt(4);
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            text.append(expand(inside)).append(' ');
        }
        return text.toString();
    }
}
