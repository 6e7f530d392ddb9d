"""network.json in a station's folder: which of a provider's stations it is, and what it was given.

It lets a later download find the station under any folder name, and keeps a file that the user has
taken out of station.yaml from being put back.
"""

from contextlib import suppress
from pathlib import Path

from pydantic import BaseModel, Field, ValidationError

from heliocheck.errors import HeliocheckError
from heliocheck.readers.site import StatedSite
from heliocheck.readers.tables.names import folded, station_key
from heliocheck.settings.station import Station
from heliocheck.settings.yaml_file import load_yaml

LEDGER = "network.json"


class GivenFile(BaseModel):
    path: str  # as in station.yaml
    sha256: str
    layout: str
    station: str | None
    sheet: str | None
    last_s: int  # its last stamp, in seconds since 1970


class Ledger(BaseModel):
    version: int = 1
    format: str
    station: str
    latitude: float  # as the provider last gave them
    longitude: float
    files: list[GivenFile] = []
    written_site: StatedSite | None = Field(None, exclude=True)  # in station.yaml, if it is valid

    @property
    def site(self) -> StatedSite:
        return StatedSite(self.latitude, self.longitude)

    def follow(self, folder: Path) -> None:
        """Take from the station's folder what the user may have corrected there."""
        spellings = [folder.name]
        with suppress(HeliocheckError):  # it is reported if the station is to be updated
            station = load_yaml(folder / "station.yaml", Station)
            self.written_site = StatedSite(station.latitude, station.longitude)
            spellings = [
                source.station for source in station.sources if source.station
            ] or spellings
        # Older ledgers hold 111 for the id 1_11.
        for spelling in spellings:
            if station_key(folded(spelling)) == self.station:
                self.station = station_key(spelling)
                break

    def text(self) -> str:
        return self.model_dump_json(indent=1) + "\n"


def ledgers_in(stations_folder: Path) -> dict[Path, Ledger]:
    """By folder, the ignored ones too."""
    found = {}
    for path in sorted(stations_folder.glob(f"[!.]*/{LEDGER}")):
        try:
            found[path.parent] = Ledger.model_validate_json(path.read_bytes())
        except (OSError, ValidationError):
            raise HeliocheckError(
                f"{path} is damaged or cannot be read. Restore it; or delete it, and the station "
                "is no longer updated with the network."
            ) from None
        found[path.parent].follow(path.parent)
    return found
