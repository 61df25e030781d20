"""Following the site's links, as the tests and the benchmark both do."""

import html
import random
import re
from collections import Counter
from urllib.parse import parse_qsl, urlsplit

import httpx


def signed_in(address):
    client = httpx.Client(base_url=address.partition("/?")[0], timeout=300, trust_env=False)
    client.head(address.replace("/?", "/static/icon.svg?")).raise_for_status()
    return client


def links_of(page):
    """With those that a click on a chart follows."""
    found = [html.unescape(each) for each in re.findall(r'(?:href|src)="([^"#]+)', page)]
    for listed in re.findall(r'"links": \[(.*?)\]', page):
        found += [each.replace("\\u0026", "&") for each in re.findall(r'"(.*?)"', listed)]
    return list(dict.fromkeys(found))


def shape_of(link):
    """Links of one shape differ only in names, times and the column that is sorted."""
    parts = urlsplit(link)
    values = dict(parse_qsl(parts.query))
    is_hourly = "T" in values.get("from", "")
    return parts.path, is_hourly, values.get("book"), values.get("download"), *sorted(values)


def crawl(client, each_shape, passes_over=lambda link: False, seed=1):
    """Each link once, with its answer, up to so many of every shape. The kinds of page take turns."""
    waiting, seen, followed, chance = {"/": ["/"]}, {"/"}, Counter(), random.Random(seed)
    while kinds := [links for links in waiting.values() if links]:
        links = chance.choice(kinds)
        link = links.pop(chance.randrange(len(links)))
        if followed[shape_of(link)] < each_shape:
            followed[shape_of(link)] += 1
            yield link, (answer := client.get(link, follow_redirects=True))
            for each in links_of(answer.text) if answer.headers["content-type"].startswith("text/html") else ():
                if each not in seen and not passes_over(each):
                    seen.add(each)
                    waiting.setdefault(urlsplit(each).path, []).append(each)
