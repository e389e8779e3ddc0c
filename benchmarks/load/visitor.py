"""A signed-in browser, whose every request goes to any one of the servers."""

import http.client
import random
import time
from contextlib import closing
from dataclasses import dataclass, field
from http.cookies import SimpleCookie
from typing import Any
from urllib.parse import urlencode

import lxml.html

Fields = dict[str, Any]


class Failure(Exception):
    pass


@dataclass(frozen=True)
class Answer:
    status: int
    content: bytes
    seconds: float

    @property
    def fields(self) -> Fields:
        """Of the page's own form, as a browser would send them."""
        [form, *_] = lxml.html.fromstring(self.content).xpath("//main//form[@method='post']")
        return dict(form.form_values())


@dataclass
class Visitor:
    ports: list[int]
    cookies: SimpleCookie = field(default_factory=SimpleCookie)

    def sign_in(self, username: str, password: str) -> None:
        self.post("/sign-in/", self.get("/sign-in/").fields | {"username": username, "password": password})

    def get(self, url: str) -> Answer:
        return self._send("GET", url, None, (200,))

    def post(self, url: str, fields: Fields, expected: tuple[int, ...] = (302,)) -> Answer:
        return self._send("POST", url, urlencode(fields, doseq=True), expected)

    def _send(self, method: str, url: str, body: str | None, expected: tuple[int, ...]) -> Answer:
        headers = {
            "Cookie": "; ".join(f"{name}={each.value}" for name, each in list(self.cookies.items())),
            "Content-Type": "application/x-www-form-urlencoded",
        }
        start = time.perf_counter()
        with closing(http.client.HTTPConnection("127.0.0.1", random.choice(self.ports), timeout=60)) as link:
            link.request(method, url, body, headers)
            response = link.getresponse()
            answer = Answer(response.status, response.read(), time.perf_counter() - start)
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        if answer.status not in expected:
            raise Failure(f"{method} {url} gave {answer.status}")
        return answer
