"""Words that put a designation in doubt, wherever they stand.

The lists are our own. A word too many costs a review, and a word too few may cost a wrong match,
so they err on the long side. Stems are found anywhere in a word.
"""

from flows.catalog.designations.spelling import words

COMPARISONS = words(
    """like as style copy clone generic equiv eq repl instead vs versus aftermarket fits
    wie ersatz statt anstatt ähnl kopie como comme come simile copia copie genre zoals als jak
    jako som gibi как типа вместо копия"""
)
COMPARISON_STEMS = words(
    """replac substitu equivalen similar similair compatib kompatib alternat analog interchang
    imitat imitac suitab supersed lookalike ersetz ersatzfür ersatzweise ähnlich aehnlich baugleich
    nachbau vergleich gleichwertig äquival entspr passend austausch reemplaz sustitu parecid
    semelhan genéric remplac sostitu vervang gelijk zamienni odpowiedni podobn zastęp náhrad
    ekvival ersätt erstat motsvar tilsvar liknande vastaav korvaa helyettes muadil eşdeğer
    echivalen аналог замен эквивалент совмест подобн 替代 代替 替换 替換 同等 相当 类似 類似 兼容
    互換 互换 仿 国产 대체 호환"""
)
COMPARISON_PHRASES = ("same as", "in place of", "cross reference", "no name", "r+w", "tương đương")
SORT_OF = words("tipo")
"""Before a trade name, dealers mean by it a copy."""

MAKERS = words(
    """lovejoy flender siemens fenner falk rexnord dodge martin woods browning boston skf timken
    ruland huco lenze vulkan centa reich tschan stromag voith jakob enemac zero sit optibelt
    chiaravalli comintec challenge bea sati desch hbe raja rulander guardian magnaloy maska
    tsubaki nabeya isel candy omega viva thomas bibby kop ameridrives jaure samiflex esco wmh
    mädler maedler norelem ganter kipp rw ringspann schmidt vma rimtec gummi antares mademil
    vibrol tecnamic sinoflex suye utl hrc eupex bipex rupex arpex zapex elpex spidex trasco
    rotoflex china chinese"""
)
TRADE_NAME_ENDINGS = ("flex", "ex", "ix", "max", "tec", "tech", "tek", "tron", "lign", "mech")
COMPANY_FORMS = words("gmbh ag kg ltd inc llc corp co srl spa bv")

BUILDS = words(
    """compact kompakt double dual twin single long short lang kurz light heavy mini junior plus
    special spezial sonder split drum bush bushing bushed spline splined inch zoll without ohne bez
    sin sem sans senza zonder utan uden без doble duplo dupla doppio brida bride frein freno freio
    dkm zr zrn zs zwn afn bfn cf cfn df dfn btan sban sd sp fnn hp etp azr pkd pka
    iron brass bronze bronce brąz messing plastic rubber gum goma gomma nbr epdm viton ptfe peek
    pa pom va ss vulkollan shore sh sha shd"""
)
BUILD_STEMS = words(
    """hytr polyester polyamid poliamid nylon nitril neopren silicon silikon kunststoff caucho
    caoutchouc borracha urethan uretan stainless inox rostfr roestvr nierdzew nerez ruostum stahl
    steel stalow alumin sinter titan guss spacer espaciador espaçador distanz distanc distans
    dystans entretoise espaceur intermedi zwischen tussen mellan mellom väli pośredn cardan kardan
    doppel dubbel podwójn
    flang flansch flens fläns kołnierz přírub laippa brake brems broms hamul brzd taper conic
    konisch konus stożk buchse tulej casquillo bucha bussola douille klem clamp spann spreiz
    serrage morsett abrazader expansion halbschal geteilt verläng extended sonderaus modif custom
    verstärk reinforc sicherheit überlast rutsch limit shore
    хайтрел полиамид нержав стальн алюмин чугун бронз резин фланц фланец
    проставк промежуточ тормоз зажим двойн 不锈 不銹 钢 鋼 铝 鋁 铸铁 尼龙 橡胶 海翠 法兰 法蘭 双节
    中间 制动 刹车 夹紧 胀紧 加长 ステンレス アルミ ハイトレル フランジ スペーサ 스테인 플랜지"""
)

DOUBTS = words(
    """or not maybe probably possibly perhaps approx ca unknown unsure tbd tbc was old former
    formerly previously removed obsolete wrong planned proposed oder bzw nicht kein keine evtl
    eventuell vielleicht vermutlich wahrscheinlich unbekannt früher vorher ehemals alt alte
    ausgebaut falsch geplant ou oppure non não antes antiguo ancien lub albo nie chyba nebo eller
    vagy veya или не"""
)
DOUBT_STEMS = words("probab unklar unsicher возможно 或 可能 又は")
