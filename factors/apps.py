from django.apps import AppConfig
from django.utils import translation

from basics.quantities.text import Text


class FactorsConfig(AppConfig):
    name = "factors"

    def ready(self) -> None:
        Text.language = staticmethod(translation.get_language)
