"""Reading a page's figures without a browser."""

import html
import re

from tests.browsing import dollars


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def get(client, path, **values):
    """A name's trailing `_` is dropped, and `__` in it is a dot."""
    named = {name.rstrip("_").replace("__", "."): value for name, value in values.items()}
    answer = client.get(path, params=named or None, follow_redirects=True)
    assert answer.status_code == 200, words(answer.text)
    return answer.text


def net(page):
    found = re.search(r'id="net">(.*?)<', page)
    return dollars(found[1]) if found else None


def section(page, name):
    return re.search(rf'<section id="{name}".*?</section>', page, re.DOTALL)[0]


def table(page, name, part="tbody"):
    """Each row, by its headings."""
    body = re.search(rf"<{part}>.*?</{part}>", section(page, name), re.DOTALL)
    return [
        {
            html.unescape(label): words(cell)
            for label, cell in re.findall(r'data-label="(.*?)">(.*?)</td>', row, re.DOTALL)
        }
        for row in (body[0].split("</tr>")[:-1] if body else [])
    ]


def column(page, name, heading):
    return [row[heading] for row in table(page, name)]


def footed(page, name, heading):
    return dollars(table(page, name, "tfoot")[0][heading])
