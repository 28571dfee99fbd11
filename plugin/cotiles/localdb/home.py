"""The local Neo4j's folder: its configuration, its password and its log."""

import hashlib
import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cotiles.errors import CotilesError
from cotiles.settings.localdb import LocalSettings

HOST = "127.0.0.1"
USERNAME = "neo4j"

_CONFIGURATION = {
    "server.default_listen_address": HOST,
    "server.http.enabled": "false",
    "dbms.usage_report.enabled": "false",
    "client.allow_telemetry": "false",
    # Left alone, the transaction logs grow to three times the store.
    "db.tx_log.rotation.retention_policy": "keep_none",
    "db.tx_log.rotation.size": "64m",
    "db.tx_log.preallocate": "false",
}
_CONFIGURATION_OF = {
    # The quiet period would add five idle seconds to every stop.
    "5.26.30": {"internal.dbms.bolt.netty_server_shutdown_quiet_period": "0"},
    "2026.08.1": {
        "internal.dbms.bolt.netty_server_shutdown_quiet_period_duration": "0s",
        # The distribution's neo4j.conf says this. Without it, the jars default to Cypher 5.
        "db.query.default_language": "CYPHER_25",
        "dbms.fleet_manager.enabled": "false",
        "server.fleet_discovery.enabled": "false",
    },
}
_HASH_ROUNDS = 1024


@dataclass(frozen=True)
class Home:
    path: Path

    @property
    def log(self) -> Path:
        return self.path / "console.log"

    @property
    def password_file(self) -> Path:
        return self.path / "password"

    def create(self) -> None:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)

    def configure(self, settings: LocalSettings, port: int, extra: Mapping[str, str]) -> None:
        values = {
            **_CONFIGURATION,
            **_CONFIGURATION_OF[settings.local_version],
            "server.bolt.listen_address": f"{HOST}:{port}",
            "server.bolt.advertised_address": f"{HOST}:{port}",
            "server.memory.pagecache.size": settings.local_page_cache,
            **extra,
        }
        lines = "".join(f"{key}={value}\n" for key, value in values.items())
        write_private(self.path / "conf" / "neo4j.conf", "# Written anew at each start.\n" + lines)

    def password(self) -> str:
        """A random one, made before the first start."""
        if not self.password_file.exists():
            if (self.path / "data" / "databases").exists():
                raise CotilesError(
                    f"{self.password_file} is missing, so the local Neo4j's data cannot be opened. "
                    f"Restore the file, or remove {self.path} to start with an empty graph."
                )
            password = secrets.token_hex(16)
            write_private(self.path / "data" / "dbms" / "auth.ini", _initial_user(password))
            write_private(self.password_file, password + "\n")
        return self.password_file.read_text().strip()


def write_private(path: Path, text: str) -> None:
    """Replace the file at one stroke with one that only its owner can read."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".new")
    draft.touch(mode=0o600)
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)


def _initial_user(password: str) -> str:
    """What `neo4j-admin dbms set-initial-password` writes.

    That tool takes seconds, and takes the password on a command line that all users can read.
    """
    salt = secrets.token_bytes(32)
    digest = salt + password.encode()
    for _ in range(_HASH_ROUNDS):
        digest = hashlib.sha256(digest).digest()
    return f"{USERNAME}:SHA-256,{digest.hex()},{salt.hex()},{_HASH_ROUNDS}:\n"
