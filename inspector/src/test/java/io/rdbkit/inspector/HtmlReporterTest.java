package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

@Tag("browser")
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

    private static Source source(byte[] snapshot) {
        return Source.of(new ByteArrayInputStream(snapshot), "<b>dump");
    }

    private void open(byte[] snapshot, int width) throws IOException {
        open(MemoryOptions.defaults(), width, snapshot);
    }

    private void open(MemoryOptions options, int width, byte[]... snapshots) throws IOException {
        Path page = folder.resolve("report.html");
        HtmlReporter.write(
                Stream.of(snapshots).map(HtmlReporterTest::source).toList(),
                Destination.of(page).withOverwrite(true),
                options);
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
        assertThat(texts("#sizes .label")).containsExactly("≤ 512 B", "≤ 1 KiB", "≤ 2 KiB", "≤ 4 KiB");
        assertThat(texts("#sizes .count")).containsExactly("60 keys", "0 keys", "30 keys", "1 key");
        find("#sizes-measure button:last-child").sendKeys(Keys.ENTER);
        assertThat(find("#sizes > :nth-child(3) .bar").getDomAttribute("style")).isEqualTo("width: 50%;");
    }

    @Test
    void escapeGoesUpWhereverTheFocusIsAndBackStaysOnThePage() throws IOException {
        open(shop(), 1200);
        assertThat(find("#prefixes-note").getText()).contains("Choose a group").doesNotContain("Escape");

        find("#treemap > .group").click();
        assertThat(find("#prefixes-note").getText()).contains("Escape").doesNotContain("Choose a group");
        browser.navigate().back();
        assertThat(texts("#path button")).containsExactly("All keys");
        for (String elsewhere : List.of("#treemap > .tile", "#largest th button")) {
            find("#treemap > .group").click();
            find(elsewhere).click();
            press(Keys.ESCAPE);
            assertThat(texts("#path button")).containsExactly("All keys");
        }
    }

    @Test
    void marksACutNameAndCopiesEachExactly() throws IOException {
        List<String> names = List.of("t".repeat(20_000), "k".repeat(1499) + "!", " a\\b \"c\" ", "\0\377\"\\");
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0);
        names.forEach(name -> file.key(0, name).str("v"));
        open(file.end(), 1200);
        browser.executeScript("window.copied = []; navigator.clipboard.writeText = async (text) => copied.push(text)");
        browser.findElements(By.cssSelector("#largest .copy")).forEach(WebElement::click);

        assertThat(texts("#largest .cut")).containsExactly("… (20,000 bytes)", "… (1,500 bytes)");
        assertThat(browser.executeScript("return copied"))
                .isEqualTo(List.of(names.get(1), names.get(2), "\"\\x00\\xff\\\"\\\\\""));
        find("#largest tr:nth-child(2) .action").click();
        assertThat(texts("#largest .key").get(1)).isEqualTo(names.get(1));
    }

    @Test
    void saysHowManyKeysItListsAndHowMuchNeverExpires() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0).key(0, "a").str("1");
        Stream.of("b", "c", "d")
                .forEach(key -> file.expiresAtMillis(Long.MAX_VALUE).key(0, key).str("1"));
        open(MemoryOptions.defaults().withTopCount(2), 1200, file.end());

        assertThat(find("#largest-note").getText()).startsWith("The top 2 of 4 keys.");
        assertThat(texts("#figures > div")).contains("Never expires48 B25.0% of the memory, in 1 key");
    }

    @Test
    void namesEachTargetsLossesWithTheirUnit() throws IOException {
        open(Dumps.named("redis-7.4/field-ttl").bytes(), 1200);

        assertThat(texts("#servers tbody tr"))
                .anyMatch(
                        row -> row.matches(
                                "redis-2.6 to 7.2no refuses the header REDIS0012field-expiries [\\d,]+ fields in \\d+ keys: .*"))
                .contains("redis-7.4 to 8.10yes nothing");
    }

    @Test
    void isNotGreenForATargetThatNeedsAModule() throws IOException {
        open(Dumps.named("redis-8.8/vector-set").bytes(), 1200);

        assertThat(texts("#servers td:last-child .yes")).isEmpty();
        assertThat(texts("#servers td:last-child"))
                .anyMatch(cell -> cell.matches("no data, but the server will not start without .*vectorset"));
    }

    @Test
    void aFilteredPageNamesItsFilterAndNoKeyOutsideIt() throws IOException {
        byte[] dump = Dumps.named("redis-7.4/field-ttl").bytes();
        List<String> names = MemoryEstimator.estimate(source(dump), MemoryOptions.defaults()).largestKeys().stream()
                .map(key -> key.key().utf8())
                .toList();
        open(MemoryOptions.defaults().withFilter(KeyFilter.matching("nothing"), "--match " + HOSTILE), 1200, dump);

        assertThat(find("#filter").getText()).endsWith("Only the keys that pass --match " + HOSTILE);
        assertThat(find("#servers-note").isDisplayed()).isTrue();
        assertThat(texts("#servers .loss")).isNotEmpty();
        assertThat(texts("#servers .sample")).isEmpty();
        assertThat(texts("#data").get(0))
                .doesNotContain(names.stream().map(name -> '"' + name + '"').toList());
    }

    @Test
    void comparesServersAndSnapshotsForAWholeCluster() throws IOException {
        byte[] idle = RdbBuilder.redis(9)
                .selectDb(0)
                .u8(248)
                .len(90_000)
                .key(0, "page:99")
                .str("v")
                .end();
        MemoryOptions options = MemoryOptions.defaults()
                .withServers(List.of(Target.parse("6.2"), Target.parse("valkey-9.1")))
                .withOlder(List.of(source(shop())))
                .withMaxGrowthBytes(0);
        open(options, 1200, shop(), idle);

        assertThat(texts("h1")).containsExactly("<b>dump and 1 more");
        assertThat(texts("#comparison th")).containsExactly("Type", "redis-6.2", "valkey-9.1");
        assertThat(texts("#prefix-changes td"))
                .startsWith("page:*", "+59 B")
                .endsWith("+1")
                .hasSize(6);
        assertThat(texts("#remarks .no")).containsExactly("over a limit");
        assertThat(texts("#coldest td")).startsWith("page:99Copy", "25 h");
        assertThat(texts("#idle .count")).containsExactly("0 keys", "0 keys", "0 keys", "1 key", "0 keys", "0 keys");
    }

    @Test
    void printsItsTilesAndBarsAndEveryRow() throws IOException {
        open(shop(), 1200);
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
        try {
            for (String coloured : List.of(".tile", ".bar", ".fill")) {
                assertThat(find(coloured).getCssValue("print-color-adjust")).isEqualTo("exact");
            }
            assertThat(find("#largest").getDomProperty("scrollHeight"))
                    .isEqualTo(find("#largest").getDomProperty("clientHeight"));
        } finally {
            browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
        }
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
    @ValueSource(
            strings = {
                "redis-7.4/basic",
                "redis-7.4/field-ttl",
                "redis-7.4/binary",
                "redis-7.4/empty",
                "redis-8.8/vector-set"
            })
    void fitsAPhone(String dump) throws IOException {
        open(Dumps.named(dump).bytes(), 340);

        assertThat(texts("#servers tbody tr")).isNotEmpty();
        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(340);
        String outOfSight = "return [...document.querySelectorAll('#servers td, .histogram span')].filter(node => "
                + "node.checkVisibility() !== node.closest('section').checkVisibility() "
                + "|| node.getBoundingClientRect().right > 340).length";
        assertThat(browser.executeScript(outOfSight)).isEqualTo(0L);
        assertThat(find("section:has(#largest)").getText()).matches("(?s)|.*Scroll sideways.*");
    }
}
