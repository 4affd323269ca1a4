package org.gridless.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridless.spi.Results;
import org.gridless.spi.output.Scene;

/** Writes a scene as one web page, which holds its data, its scripts and three.js, and may load nothing else. */
final class ScenePage {
    /** The build copies these files from the library's jar; its version stands in the parent's pom too. */
    private static final String THREE = "/META-INF/resources/webjars/three/0.181.1/";

    private static final Pattern SLOT = Pattern.compile("@(LICENSE|MODULES|DATA)@");

    private ScenePage() {}

    static void write(String title, Scene scene, List<String> warnings, OutputStream out) throws IOException {
        StringWriter data = new StringWriter();
        JsonReport.write(new SceneData(scene).tree(title, warnings), false, data);
        StringWriter modules = new StringWriter();
        JsonReport.write(Results.EMPTY.with("imports", modules()), false, modules);
        // Without a <, no text of the user's can end the element that holds the data.
        Map<String, String> slots = Map.of(
                "LICENSE", resource(THREE + "LICENSE"),
                "MODULES", modules.toString(),
                "DATA", data.toString().replace("<", "\\u003c"));
        out.write(SLOT.matcher(resource("view/page.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))))
                .getBytes(StandardCharsets.UTF_8));
    }

    /** A module inside a page has no folder, so each imports the others by a plain name. */
    private static Results modules() throws IOException {
        return Results.EMPTY
                .with("three-core", inline(resource(THREE + "build/three.core.min.js")))
                .with(
                        "three",
                        inline(resource(THREE + "build/three.module.min.js")
                                .replace("./three.core.min.js", "three-core")))
                .with("orbit", inline(resource(THREE + "examples/jsm/controls/OrbitControls.js")))
                .with("stage", inline(resource("view/stage.js")))
                .with("panel", inline(resource("view/panel.js")));
    }

    private static String inline(String script) {
        return "data:text/javascript;base64,"
                + Base64.getEncoder().encodeToString(script.getBytes(StandardCharsets.UTF_8));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = ScenePage.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException("this installation lacks " + name);
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
