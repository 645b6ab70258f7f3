namespace ZikaCluster.Models.Documents;

/// <summary>Says in plain words why a text is not YAML.</summary>
internal static class YamlMistakes
{
    /// <summary>Text from a file is shown on terminals, which would obey these.</summary>
    public static bool IsForbidden(char letter) => char.IsControl(letter) && letter is not ('\n' or '\t');

    /// <summary>Finds what the parser would misread or choke on.</summary>
    public static Problem? BeforeParsing(SourceFile file)
    {
        int line = 1,
            column = 0,
            opened = 0;
        char previous = ' ';
        foreach (char letter in file.Text)
        {
            (line, column) = letter == '\n' ? (line + 1, 0) : (line, column + 1);
            if (IsForbidden(letter))
            {
                return Error(
                    new Place(file.Name, line, column),
                    $"the control character U+{(int)letter:X4} cannot stand in a text file; remove it, or save the file as plain text"
                );
            }

            if (previous == ':' && letter == '\u00A0')
            {
                return Error(
                    new Place(file.Name, line, column),
                    "a non-breaking space follows the ':'; type a plain space there"
                );
            }

            previous = letter;

            // The parser looks ahead over every open bracket, which takes quadratic time.
            opened = Math.Max(
                0,
                opened
                    + (
                        letter is '[' or '{' ? 1
                        : letter is ']' or '}' ? -1
                        : 0
                    )
            );
            if (opened > 4 * Limits.FileNesting)
            {
                return Error(
                    new Place(file.Name, line, column),
                    $"nesting is over the limit of {Limits.FileNesting} levels; check the brackets"
                );
            }
        }

        return null;
    }

    public static Problem Explain(SourceFile file, Place place, string? parserMessage)
    {
        string[] lines = file.Text.Split('\n');

        if (lines[Math.Clamp(place.Line, 1, lines.Length) - 1].StartsWith("```", StringComparison.Ordinal))
        {
            return Error(place, "``` marks code in Markdown, and is no part of YAML; remove the lines that hold it");
        }

        // The parser's own place for a tab can be many lines early.
        int last =
            parserMessage?.Contains(" tab", StringComparison.Ordinal) == true
                ? lines.Length
                : Math.Min(place.Line + 1, lines.Length);
        for (int line = Math.Clamp(place.Line, 1, lines.Length); line <= last; line++)
        {
            string text = lines[line - 1];
            int odd = text.AsSpan(0, text.Length - text.TrimStart().Length).IndexOfAnyExcept(' ');
            if (odd >= 0 && text.Trim().Length > 0)
            {
                string what = text[odd] == '\t' ? "a tab" : "a non-breaking space";
                return Error(new Place(file.Name, line, odd + 1), $"the line is indented with {what}; indent with plain spaces");
            }
        }

        string cause = parserMessage is null
            ? ""
            : $" ({char.ToLowerInvariant(parserMessage[0])}{parserMessage[1..].TrimEnd('.')})";
        return Error(
            place,
            $"this is not valid YAML{cause}; check the indentation, the brackets and the space after each ':', or put it in quotes"
        );
    }

    private static Problem Error(Place place, string message) => new(Severity.Error, place, message);
}
