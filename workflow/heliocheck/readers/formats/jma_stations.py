"""Romanised names of JMA's main observatories, for those without a Japanese keyboard."""

from heliocheck.readers.tables.names import folded

_NAMES = """
    wakkanai 稚内 asahikawa 旭川 abashiri 網走 kitami 北見 sapporo 札幌 obihiro 帯広 kushiro 釧路
    nemuro 根室 muroran 室蘭 hakodate 函館 aomori 青森 akita 秋田 morioka 盛岡 sakata 酒田
    yamagata 山形 sendai 仙台 fukushima 福島 niigata 新潟 toyama 富山 kanazawa 金沢 fukui 福井
    nagano 長野 utsunomiya 宇都宮 maebashi 前橋 kumagaya 熊谷 mito 水戸 tsukuba つくば choshi 銚子
    chiba 千葉 tokyo 東京 yokohama 横浜 kofu 甲府 shizuoka 静岡 nagoya 名古屋 gifu 岐阜 tsu 津
    hikone 彦根 kyoto 京都 osaka 大阪 kobe 神戸 nara 奈良 wakayama 和歌山 tottori 鳥取 matsue 松江
    okayama 岡山 hiroshima 広島 shimonoseki 下関 takamatsu 高松 tokushima 徳島 matsuyama 松山
    kochi 高知 fukuoka 福岡 saga 佐賀 nagasaki 長崎 kumamoto 熊本 oita 大分 miyazaki 宮崎
    kagoshima 鹿児島 naze 名瀬 naha 那覇 miyakojima 宮古島 ishigakijima 石垣島 chichijima 父島
"""


def japanese_name(romanised: str) -> str | None:
    words = _NAMES.split()
    return dict(zip(words[::2], words[1::2], strict=True)).get(folded(romanised))
