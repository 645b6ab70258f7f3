namespace ZikaCluster.Storage;

/// <summary>
/// Splits postgres://user:password@host:port,host:port/name?keyword=value into libpq's keywords. <see cref="Uri"/> cannot,
/// since there may be several hosts, or none, or a socket's folder.
/// </summary>
internal static class LibpqUrl
{
    public static Dictionary<string, string> Read(string url)
    {
        Dictionary<string, string> keywords = [];
        (_, string rest) = Cut(url, "://");

        // A password may hold a question mark, so the login is taken off first.
        int at = rest.IndexOfAny(['@', '/']);
        if (at >= 0 && rest[at] == '@')
        {
            (string user, string password) = Cut(rest[..at], ":");
            Set(keywords, "user", user);
            Set(keywords, "password", password);
            rest = rest[(at + 1)..];
        }

        (string place, string query) = Cut(rest, "?");
        (string servers, string name) = Cut(place, "/");
        ReadServers(keywords, servers);
        Set(keywords, "dbname", name);
        foreach (string parameter in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            (string keyword, string value) = Cut(parameter, "=");
            Set(keywords, Uri.UnescapeDataString(keyword), value);
        }

        return keywords;
    }

    private static void ReadServers(Dictionary<string, string> keywords, string servers)
    {
        List<string> hosts = [];
        List<string> ports = [];
        foreach (string server in servers.Split(','))
        {
            bool isBracketed = server.StartsWith('[');
            (string host, string port) = isBracketed ? Cut(server[1..], "]") : Cut(server, ":");
            hosts.Add(host);
            ports.Add(isBracketed ? port.TrimStart(':') : port);
        }

        Set(keywords, "host", string.Join(',', hosts));
        Set(keywords, "port", string.Join(',', ports));
    }

    // An empty value means the default.
    private static void Set(Dictionary<string, string> keywords, string keyword, string escaped)
    {
        keywords.Remove(keyword);
        if (escaped.Length > 0)
        {
            keywords[keyword] = Uri.UnescapeDataString(escaped);
        }
    }

    private static (string Before, string After) Cut(string text, string separator)
    {
        string[] parts = text.Split(separator, 2);
        return (parts[0], parts.Length > 1 ? parts[1] : "");
    }
}
