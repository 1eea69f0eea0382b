package io.rdbkit.inspector;

import static io.rdbkit.inspector.Exports.imported;
import static io.rdbkit.inspector.Exports.lines;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.RdbException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON lines as people and other programs write them. */
class ImportInputTest {
    private static final String LINE = "{'db':0,'key':'ü😀','type':'hash','value':{'😀':'\\n'}}";
    private static final String TEXT = LINE.replace('\'', '"');

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsEveryUnicodeEncodingWithOrWithoutAMark(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            byte[] text = (mark + "\r\n \r\n" + TEXT + "\r\n\r\n").getBytes(Charset.forName(encoding));
            assertThat(lines(imported(text, ConvertOptions.defaults()))).containsExactly(LINE);
        }
    }

    @Test
    void readsCompressedAndJoinedFiles() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (String text : List.of(TEXT, TEXT.replace("ü", "b"))) {
            try (GZIPOutputStream gzip = new GZIPOutputStream(joined)) {
                gzip.write(("\uFEFF{\"type\":\"header\",\"version\":1}\n" + text + "\n").getBytes(UTF_8));
            }
        }
        assertThat(lines(imported(joined.toByteArray(), ConvertOptions.defaults())))
                .containsExactly(LINE, LINE.replace("ü", "b"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'value':'v','type':'string','key':'k'}                                  | 'string','value':'v'
            {'key':'k','type':'string','value':1.10,'expires_at_ms':null,'db':null}  | 'string','value':'1.10'
            {'key':'k','type':'string','value':'v','expires_at_ms':-1}               | 'string','value':'v'
            {'value':'v','expires_at_ms':4.1e12,'key':'k','type':'string'}           | 'string','expires_at_ms':4100000000000,'value':'v'
            {'key':'k','type':'string','expires_at_ms':9223372036854775807,'value':''} | 'string','expires_at_ms':'9223372036854775807','value':''
            {'key':{'base64':'aw'},'type':'string','value':{'parts':['a',{'base64':'ww=='},{'base64':'vA=='}]}} | 'string','value':'aü'
            [{'key':'k','type':'list','value':[1,'\\ud83d\\ude00']}]                 | 'list','value':['1','😀']
            {'value':{'b':2,'a':-0,'c':Infinity},'key':'k','type':'zset'}            | 'zset','value':[['a','-0'],['b',2],['c','inf']]
            {'key':'k','type':'zset','value':[{'score':'1e3','member':'a'},['b',-1]]} | 'zset','value':[['b',-1],['a',1000]]
            {'key':'k','type':'hash','value':[['a',1],{'value':'2','field':'b'}]}    | 'hash','value':{'a':'1','b':'2'}
            {'key':'k','type':'hash','value':{'base64':'x','rdbkit:field:':'y'}}     | 'hash','value':{'base64':'x','rdbkit:field:':'y'}
            {'key':'k','type':'stream','value':{'entries':[{'fields':{'f':1},'id':'1-2'}]}} | 'stream','value':{'entries':[{'id':'1-2','fields':[['f','1']]}],'last_id':'1-2','groups':[]}
            {'key':'k','type':'stream','value':{'entries_added':4,'entries':[]}}     | 'stream','value':{'entries':[],'last_id':'0-0','first_id':'0-0','max_deleted_id':'0-0','entries_added':4,'groups':[]}
            """)
    void readsOtherSpellings(String line, String expected) throws IOException {
        assertThat(lines(imported("7.0", line))).containsExactly("{'db':0,'key':'k','type':" + expected + "}");
    }

    @Test
    @Tag("server")
    void keysMayComeInAnyOrderOfDatabases(@TempDir Path folder) throws IOException {
        byte[] file = imported(
                "2.8",
                "{'db':3,'key':'a','type':'string','value':'1'}",
                "{'key':'a','type':'string','value':'2'}",
                "{\n'db':3,\n'key':'b','type':'string','value':'3'\n}");
        try (RedisServer server = RedisServer.load("redis-2.8", Files.write(folder.resolve("dump.rdb"), file))) {
            assertThat(server.contents().records())
                    .extracting(key -> "" + key.get("db") + key.get("key") + key.get("value"))
                    .containsExactly("0a2", "3a1", "3b3");
        }
    }

    @Test
    void takesNamesAndEarlyValuesPastTheParsersDefaultLimits() throws IOException {
        String name = "n".repeat(60_000);
        String value = "v".repeat(1 << 20);
        String line = lines(imported("7.0", "{'value':{'" + name + "':'" + value + "'},'type':'hash','key':'k'}"))
                .get(0);
        assertThat(line.replace(name, "N").replace(value, "V")).endsWith("{'field':'N','value':'V'}}}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'key':'k','type':'string','value':'v','ttl':5}                     | .ttl | found "ttl"
            {'key':'k','key':'j','type':'string','value':'v'}                   | .key | a second key
            {'key':'k','value':'v'}                                             | .type | found none
            {'type':'string','value':'v'}                                       | .key | found none
            {'key':'k','type':'string','value':null}                            | .value | found null
            {'key':'k','type':'strng','value':'v'}                              | .type | found "strng"
            {'key':'k','type':'string','value':true}                            | .value | found true
            {'key':'k','type':'string','value':{'a':1}}                         | .value.a | base64, parts
            {'key':'k','type':'string','value':{'base64':'a$=='}}               | .value.base64 | expected Base64
            {'key':'k','type':'string','value':{'base64':'','parts':[]}}        | .value.parts | only field
            {'key':'k','type':'string','value':'\\udcfc'}                       | .value | surrogate
            {'value':['a','\\ud83d'],'key':'k','type':'list'}                   | .value[1] | surrogate
            {'key':'k','type':'string','value':'v','db':-1}                     | .db | from 0 to 2147483647
            {'key':'k','type':'string','value':'v','frequency':1.5}             | .frequency | found 1.5
            {'key':'k','type':'string','value':'v','expires_at_ms':1e18}        | .expires_at_ms | rounded
            {'key':'k','type':'string','value':'v','expires_at_ms':'1e-999999999'} | .expires_at_ms | whole number
            {'key':'k','type':'string','value':'v','module':'x'}                | .module | no such field with string
            {'key':'k','type':'cron','value':'v','rdb_type':1}                  | .rdb_type | one of [64] for a cron
            {'key':'first','type':'list','value':['v']}                         | .key | the one on line 1
            {'key':'k','type':'list','value':[]}                                | .value | at least one element
            {'key':'k','type':'hash','value':{}}                                | .value | at least one element
            {'key':'k','type':'set','value':['1','2',1]}                        | .value | "1" twice
            {'key':'k','type':'hash','value':{'a':1,'b':{'field':'a','value':2}}} | .value | "a" twice
            {'key':'k','type':'hash','value':{'a b':{'expires_at_ms':5}}}       | .value["a b"].value | found none
            {'key':'k','type':'zset','value':[['a',1],['b','nan']]}             | .value[1][1] | a score
            {'value':{'a':NaN},'key':'k','type':'zset'}                         | .value.a | found NaN
            {'key':'k','type':'zset','value':[['a']]}                           | .value[0] | fewer than two
            {'key':'k','type':'array','value':{'elements':[[1,'a'],['1','b']]}} | .value.elements | each index once
            {'key':'k','type':'array','value':{'elements':[['18446744073709551615','a']]}} | .value.elements[0][0] | to 18446744073709551614
            {'key':'k','type':'pathhash','value':[{'path':'p','fields':{}}]}    | .value[0].fields | at least one
            {'key':'k','type':'json','value':'{'}                               | .value | one JSON document
            {'key':'k','type':'module','value':{'base64':'AQAA'}}               | .value | after its end: 1
            {'key':'k','type':'module','value':{'base64':'AQU='}}               | .value | cut short
            {'key':'k','type':'module','value':'','module_version':1}           | .value | cut short
            {'key':'k','type':'module','value':{'base64':'AQA='},'module_version':2} | .module_version | version, 1
            {'key':'k','type':'string','value':'v','metadata':[{'class':1,'value':'\\t'}]} | .metadata[0].value | tag from 0 to 5
            {'key':'k','type':'json','value':'1','metadata':[{'class':1,'value':{'base64':'AA=='}}]} | .metadata | some server can hold
            {'type':'function','value':'return 1'}                              | .value | name=mylib
            {'type':'function','value':'#!lua name=a\\nwhile 1 do end'} {'type':'function','value':'#!lua name=a\\nwhile 2 do end'} | .value | the library a once
            {'type':'function','value':'#!lua name=a\\nx()'}                    | .value | line 2: the global
            {'type':'function','value':'#!lua name=a\\nredis.register_function(1, redis.log)'} {'type':'function','value':'#!lua name=b\\nredis.register_function(1, redis.log)'} | .value | the function 1 once
            {'type':'aux','name':'keydb-subexpire-key','value':'x'}             | .name | belongs to a key
            {'type':'header','version':2,'new':1}                               | .version | found version 2
            {'key':'k','type':'list','value':['a',]}                            | .value[1] | expected JSON
            {'key':'k','type':'list','value':['a'                               | .value[0] | the end of the file
            """)
    void namesTheLineAndTheFieldOfAFault(String line, String field, String message) {
        assertRefused(line, field, message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'entries':[{'id':'2-0','fields':{'f':1}},{'id':'1-9','fields':{'f':1}}] | .entries[1].id | greater than 2-0
            'entries':[{'id':'0-0','fields':{'f':1}}]                           | .entries[0].id | greater than 0-0
            'entries':[{'id':'5','fields':{'f':1}}]                             | .entries[0].id | a stream ID
            'entries':[{'id':'1-0','fields':[]}]                                | .entries[0].fields | at least one field
            'last_id':'1-0','entries':[{'id':'2-0','fields':{'f':1}}]           | .last_id | ID, 2-0
            'entries_added':0,'entries':[{'id':'2-0','fields':{'f':1}}]         | .entries_added | entries, 1
            'entries':[],'groups':[{'name':'g','last_id':'0-0'},{'name':'g','last_id':'0-0'}] | .groups | "g" twice
            'groups':[{'name':'g','last_id':'0-0','consumers':[{'name':'c'},{'name':'c'}]}]                | .groups[0].consumers | "c" twice
            'groups':[{'name':'g','last_id':'1-0','pending':[{'id':'1-0'}]}]    | .groups[0].pending | 1-0 with no consumer
            'groups':[{'name':'g','last_id':'1-0','released':['1-0']}]          | .groups[0].pending | 1-0 missing
            'groups':[{'name':'g','last_id':'1-0','pending':[{'id':'1-0'}],'released':['1-0'],'consumers':[{'name':'c','pending':['1-0']}]}] | .groups[0].pending | 1-0 twice
            'idempotency':{'window_seconds':0}                                  | .idempotency.window_seconds | from 1 to 86400
            'idempotency':{'producers':[{'name':'p'},{'name':'p'}]}             | .idempotency.producers | "p" twice
            """)
    void refusesAStreamThatDoesNotFitTogether(String stream, String field, String message) {
        assertRefused("{'key':'k','type':'stream','value':{" + stream + "}}", ".value" + field, message);
    }

    private static void assertRefused(String line, String field, String message) {
        RdbException error = catchThrowableOfType(
                RdbException.class, () -> imported("8.8", "{'key':'first','type':'string','value':''}\r", "", line));
        assertThat(error).hasMessageStartingWith("in, line 3, field " + field).hasMessageContaining(message);
        assertThat(error.field()).hasValue(field);
    }

    @Test
    void moreMemoryIsNoCureForTheParsersLimitsOnDigitsAndDepth() {
        for (String value : new String[] {"1".repeat(1001), "[".repeat(1001) + "]".repeat(1001)}) {
            RdbException error = catchThrowableOfType(
                    RdbException.class, () -> imported("7.0", "{'value':" + value + ",'type':'string','key':'k'}"));
            assertThat(error.kind()).isEqualTo(RdbException.Kind.LIMIT);
            assertThat(error.advice()).contains("in quotes").doesNotContain("memory");
        }
    }

    @Test
    void namesTheLineOfAByteThatIsNotText() {
        byte[] text = ("\n".repeat(5000) + TEXT).getBytes(ISO_8859_1);
        assertThatThrownBy(() -> imported(text, ConvertOptions.defaults()))
                .hasMessage("in, line 5001, field .key: expected text in UTF-8, found other bytes");
    }

    @Test
    void findsARepeatAmongMoreMembersThanFitInMemory() {
        String members =
                IntStream.range(0, 150_000).mapToObj(i -> "'m" + i + "',").collect(Collectors.joining());
        assertRefused("{'key':'k','type':'set','value':[" + members + "'m70000','m5']}", ".value", "\"m70000\" twice");
    }

    @Test
    void refusesNothingAndASnapshot() {
        assertThatThrownBy(() -> imported("7.0", "")).hasMessage("in: expected JSON lines, found none");
        assertThatThrownBy(() -> imported(RdbBuilder.redis(9).end(), ConvertOptions.defaults()))
                .hasMessage("in: expected JSON lines, found a snapshot");
    }

    @Test
    void aChangedByteIsRefusedOrGivesASnapshotThatVerifies() throws IOException {
        byte[] sound = Files.readAllBytes(FormatVersionOneTest.file("redis"));
        byte[] alphabet = "\"{}[]:,-0159eA\\ \n".getBytes(UTF_8);
        Random random = new Random(1);
        int importedCount = 0;
        for (int i = 0; i < 1000; i++) {
            byte[] text = sound.clone();
            text[random.nextInt(text.length)] =
                    i % 8 == 0 ? (byte) random.nextInt() : alphabet[random.nextInt(alphabet.length)];
            byte[] snapshot;
            try {
                snapshot = imported(text, Exports.to("8.8"));
            } catch (RdbException e) {
                assertThat(e.line()).isPresent();
                continue;
            }
            Verifier.verify(Exports.source(snapshot), VerifyOptions.defaults());
            importedCount++;
        }
        assertThat(importedCount).isBetween(50, 500);
    }
}
