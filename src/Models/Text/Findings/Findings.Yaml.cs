using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of text that is not YAML, or that YAML reads otherwise than its author meant.
internal static partial class Findings
{
    public static Finding EmptyFile() => Error("the file is empty; a scenario needs at least 'model: outbreak'");

    public static Finding InvalidYaml(string? parserMessage)
    {
        string cause = "";
        if (parserMessage is not null)
        {
            char initial = char.ToLowerInvariant(parserMessage[0]);
            cause = $" ({initial}{parserMessage[1..].TrimEnd('.')})";
        }

        return Error(
            $"this is not valid YAML{cause}; check the indentation, the brackets and the space after each ':', "
                + "or put it in quotes"
        );
    }

    public static Finding ControlCharacter(char letter) =>
        Error(
            $"the control character U+{(int)letter:X4} cannot stand in a text file; remove it, or save the file as plain text"
        );

    public static Finding EscapedControlCharacter() =>
        Error("a backslash in double quotes makes a control character here; use single quotes");

    public static Finding NonBreakingSpace() => Error("a non-breaking space follows the ':'; type a plain space there");

    public static Finding BadIndent(char letter)
    {
        string what = letter == '\t' ? "a tab" : "a non-breaking space";
        return Error($"the line is indented with {what}; indent with plain spaces");
    }

    public static Finding MarkdownFence() =>
        Error("``` marks code in Markdown, and is no part of YAML; remove the lines that hold it");

    public static Finding FileNestedTooDeep() =>
        Error($"nesting is over the limit of {Limits.FileNesting} levels; check the brackets");

    public static Finding SecondDocument() => Error("a second document starts here; remove the '---', or use two files");

    public static Finding YamlTag() =>
        Error("YAML reads a leading '!' as a tag, which has no meaning here; write 'not', or put it in quotes");

    public static Finding UnknownAnchor() =>
        Error("YAML reads a leading '*' as an alias, and there is no such anchor; put it in quotes");

    public static Finding AliasesTooLarge() => Error("aliases make the file larger than its limit; use fewer");

    public static Finding UnclosedValue(string text) =>
        Error($"{Quote(text)} has a '(' that is not closed; close it, or put it in quotes");

    public static Finding KeyNotAName() => Error($"a key must be a name of at most {Limits.NameLength} characters");

    public static Finding RepeatedKey(string key, int firstLine) =>
        Error($"{Quote(key)} is already given on line {firstLine}; keep one of them");
}
