package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rdbkit.converter.Destination;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

class HtmlReporterTest {
    private static final String HOSTILE = "</script><img src=x onerror=alert(1)><!--{{data}}$1";
    private static ChromeDriver browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBrowser() {
        browser = Chromium.start();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    private static byte[] shop() {
        RdbBuilder file = RdbBuilder.redis(9)
                .aux("redis-ver", HOSTILE)
                .aux(HOSTILE, HOSTILE)
                .selectDb(0);
        for (int i = 0; i < 30; i++) {
            file.key(0, "user:" + i + ":cart").str("c".repeat(900));
            file.key(0, "user:" + i + ":name").str("n".repeat(200));
            file.key(0, "page:" + i).str("p".repeat(400));
        }
        return file.u8(249, 200).key(0, HOSTILE).str("x".repeat(3000)).end();
    }

    private void open(byte[] snapshot, int width) throws IOException {
        Path page = folder.resolve("report.html");
        HtmlReporter.write(
                Source.of(new ByteArrayInputStream(snapshot), "<b>dump"),
                Destination.of(page).withOverwrite(true),
                MemoryOptions.defaults());
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        browser.manage().logs().get("browser"); // Reading the log empties it.
        browser.get(page.toUri().toString());
        assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
    }

    private static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    private static List<String> texts(String selector) {
        List<?> texts = (List<?>) browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)", selector);
        return texts.stream().map(String::valueOf).toList();
    }

    private static void press(CharSequence... keys) {
        new Actions(browser).sendKeys(keys).perform();
    }

    @Test
    void showsMarkupInKeysAndAuxFieldsAsText() throws IOException {
        open(shop(), 1200);

        assertThat(texts("h1")).containsExactly("<b>dump");
        assertThat(texts("#largest .key")).first().isEqualTo(HOSTILE);
        assertThat(texts("#hottest .key")).containsExactly(HOSTILE);
        assertThat(texts("#file dd")).contains(HOSTILE);
        assertThat(texts("img, b")).isEmpty();
    }

    @Test
    void itsPolicyBlocksOtherScriptsStylesAndLoads() throws IOException {
        open(shop(), 1200);
        Path page = folder.resolve("report.html");
        String intruders = "<script>window.ran = true</script><style>h1 { display: none }</style>"
                + "<img src=\"data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>\">";
        Files.writeString(page, Files.readString(page).replace("</main>", intruders + "</main>"));
        browser.navigate().refresh();

        assertThat(browser.executeScript("return [window.ran ?? false, document.images[0].naturalWidth]"))
                .isEqualTo(List.of(false, 0L));
        assertThat(find("h1").getText()).isEqualTo("<b>dump");
    }

    @Test
    void tilesHaveTheAreaOfTheirShareAndOpenOnAClick() throws IOException {
        open(shop(), 1200);
        Prefix root = MemoryEstimator.estimate(
                        Source.of(new ByteArrayInputStream(shop()), "test"), MemoryOptions.defaults())
                .prefixes();
        List<WebElement> tiles = browser.findElements(By.cssSelector("#treemap > .tile"));

        assertThat(tiles).hasSameSizeAs(root.children());
        for (int i = 0; i < tiles.size(); i++) {
            assertThat(area(tiles.get(i)) / area(find("#treemap")))
                    .isCloseTo((double) root.children().get(i).byteCount() / (double) root.byteCount(), within(0.01));
        }
        tiles.get(0).click();
        assertThat(texts("#treemap > .tile > .name")).containsExactly("cart", "name");
    }

    private static double area(WebElement element) {
        return (double) element.getRect().width * element.getRect().height;
    }

    @Test
    void theTreeOpensAndClosesByKeyboard() throws IOException {
        open(shop(), 1200);

        press(Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.ENTER); // Past three themes and the path.
        assertThat(texts("#path button")).containsExactly("All keys", "user:*:");
        assertThat(texts("#branches .name")).containsExactly("user:*:cart", "user:*:name");
        press(Keys.ESCAPE);
        assertThat(texts("#path button")).containsExactly("All keys");
        assertThat(browser.switchTo().activeElement().getText()).startsWith("user:*:");
    }

    @Test
    void sortsKeysByTheChosenColumnAndCountsBarsEitherWay() throws IOException {
        open(shop(), 1200);

        find("#largest th:nth-child(2) button").sendKeys(Keys.ENTER, Keys.ENTER);
        assertThat(find("#largest th:nth-child(2)").getDomAttribute("aria-sort"))
                .isEqualTo("ascending");
        assertThat(texts("#largest .key")).startsWith("user:0:name").endsWith(HOSTILE);
        find("#sizes-measure button:last-child").sendKeys(Keys.ENTER);
        assertThat(texts("#sizes .label")).containsExactly("512", "1K", "2K", "4K");
        assertThat(texts("#sizes .value")).containsExactly("60", "", "30", "1");
    }

    @Test
    void namesEachTargetsLosses() throws IOException {
        open(Dumps.named("redis-7.4/field-ttl").bytes(), 1200);

        assertThat(texts("#servers tbody tr"))
                .anyMatch(row -> row.matches("redis-2.6 to 7.2no refuses the header REDIS0012field-expiries: \\d.*"))
                .contains("redis-7.4 to 8.10yes nothing");
    }

    @Test
    void followsTheSystemsColoursUnlessToldOtherwise() throws IOException {
        open(shop(), 1200);
        String light = find("body").getCssValue("background-color");
        preferColours("dark");

        assertThat(find("body").getCssValue("background-color")).isNotEqualTo(light);
        find("#theme button:nth-child(2)").click();
        assertThat(find("body").getCssValue("background-color")).isEqualTo(light);
        preferColours("light");
    }

    private static void preferColours(String scheme) {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-7.4/basic", "redis-7.4/binary", "redis-7.4/empty", "redis-8.8/vector-set"})
    void fitsAPhone(String dump) throws IOException {
        open(Dumps.named(dump).bytes(), 340);

        assertThat(texts("#servers tbody tr")).isNotEmpty();
        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(340);
    }
}
