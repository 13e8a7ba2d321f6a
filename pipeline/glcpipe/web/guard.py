"""Who may use the page: this computer's own browser, or whoever holds the token."""

import hashlib
import hmac
import ipaddress
from dataclasses import dataclass
from urllib.parse import urlsplit

from flask import Response, abort, make_response, redirect, render_template, request

from glcpipe.findings import GlcError

_COOKIE = "glc-token"
_PAGE_POLICY = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"


class TokenRequired(GlcError):
    """Other computers could reach the page, and nothing would keep them out."""


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


@dataclass(frozen=True)
class Guard:
    host: str = "127.0.0.1"
    token: str = ""

    def __post_init__(self) -> None:
        if not (self.token or is_loopback(self.host)):
            raise TokenRequired(
                f"Other computers can reach {self.host}. Give a long secret with --token."
            )

    def admit(self) -> Response | None:
        """Runs before every request; a response ends it there."""
        # A site that points its own name at 127.0.0.1 would otherwise read every run. On a
        # network the computer's names are not known, and the token does this work.
        if is_loopback(self.host) and not is_loopback(_hostname(request.host)):
            abort(400, "This page answers only at localhost or 127.0.0.1.")
        if request.method not in ("GET", "HEAD") and not _from_own_page():
            abort(403, "That request came from another site.")
        if not self.token or request.endpoint == "static":
            return None
        return self._check_token()

    def _check_token(self) -> Response | None:
        expected = _digest(self.token)
        if request.endpoint == "pages.home" and "token" in request.args:
            if hmac.compare_digest(_digest(request.args["token"]), expected):
                response = make_response(redirect("/", 303))
                response.set_cookie(_COOKIE, expected.decode(), httponly=True, samesite="Lax")
                return response
            return make_response(render_template("token.html", wrong=True), 401)
        bearer = request.headers.get("Authorization", "").removeprefix("Bearer ")
        offered = (_digest(bearer), request.cookies.get(_COOKIE, "").encode())
        if any(hmac.compare_digest(proof, expected) for proof in offered):
            return None
        return make_response(render_template("token.html", wrong=False), 401)


def add_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _PAGE_POLICY)
    response.headers.setdefault("Cache-Control", "no-store")
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    return response


def _digest(token: str) -> bytes:
    return hashlib.sha256(token.encode()).hexdigest().encode()


def _hostname(host_header: str) -> str:
    try:
        return urlsplit(f"//{host_header}").hostname or ""
    except ValueError:
        return ""


def _from_own_page() -> bool:
    """Browsers name the origin of a form; a script such as curl names none."""
    own = (f"http://{request.host}", f"https://{request.host}")
    site = request.headers.get("Sec-Fetch-Site", "same-origin")
    return request.headers.get("Origin", own[0]) in own and site in ("same-origin", "none")
