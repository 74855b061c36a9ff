"""The words by which the readers tell description from another problem."""

import re
import unicodedata
from collections.abc import Callable


def folded(text: str) -> str:
    """Without case, accents and punctuation: "maxQuantité_2" is "max quantite 2"."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300])
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text).casefold())
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", letters)))


def _any_of(words: str, also: Callable[[str], bool] = lambda text: False) -> Callable[[str], bool]:
    """A test for these words or their plurals. * stands for more letters, and _ for a space."""
    stems = (
        r"\b" * (word[0] != "*") + folded(word) + r"s?\b" * (word[-1] != "*")
        for word in words.split()
    )
    pattern = "|".join(stems)  # compiled at its first use, which a clean file never makes
    return lambda text: bool(text) and (bool(re.search(pattern, folded(text))) or also(text))


# A table of pairs is used only under a word for a gain, or under words that say nothing.
is_gain = _any_of(
    "*profit* *bonus* *synerg* *sinerg* benefi* gain* saving saved revenue reward payoff utilit* "
    "traffic affinit* complement* uplift income npv value valeur valor* *wert *gewinn* *nutzen "
    "*ertrag *vorteil lucro ganancia ganho guadagn* winst waarde zysk* korzy* zisk kazanç fayda "
    "прибыл* выгод* бонус* синерг* доход* *收益* *利润* *利益* *价值* *协同* *相乗* *이익* "
    "*시너지* *ボーナス* opbrengst erlös cost_reduction *ersparnis premia premie *prämie "
    "recette* ingreso* receita* ricav* ahorro* économie* risparmi* *besparing* oszczędno* "
    "przych* *nytta vinst* intäkt* *umsatz marge margen margem"
)
# These say that a pair's number comes on top of its items' own profits.
is_bonus = _any_of(
    "*bonus* *synerg* *sinerg* extra additional added more on_top uplift saving saved *zusatz* "
    "zusätzl* *ersparnis supplément* adicional* aggiuntiv* dodatk* premia premie *prämie бонус* "
    "синерг* дополнит* *协同* *额外* *相乗* *ボーナス* *시너지*"
)
is_plain = _any_of(
    "pair* paar* paire pare pareja coppie пары *matri* матрица sheet tab table tabelle feuil "
    "feuille hoja foglio planilha blad arkusz лист data list of the and item name project site "
    "node from to with i j p q x a b in quadratic quad interaction joint combo combination edge "
    "link extra amount score coefficient coef term entries val eur usd k input upper triangle one "
    "two first second main new value wert valeur valor valore relation* connection bundle "
    "together effect additional between for per if both pary za"
)
is_loss = _any_of(
    "cost* *kosten *coût coûts loss* lost *verlust* perte perdida perdita overlap* cannibal* "
    "risk* clash* weight"
)
about_pairs = _any_of("pair* *paar* *matri* *synerg* *sinerg* interaction quadratic q")
is_saving = _any_of("saving saved cost_reduction *ersparnis")
# Beside a word for a gain, these make its number something else than an amount to add.
alters_a_gain = _any_of(
    "negativ* anti_synerg* decrease drop profit_reduction revenue_reduction reduced "
    "value_reduction *minderung baisse multiplier factor percent* weight_sav* space_sav*"
)
denies = _any_of("no not never non nicht kein keine")
is_variant = _any_of(
    "unbounded fractional multiple_choice any_number_of_times several_times multiple_times "
    "may_be_split can_be_split any_fraction divisible sense_min* objective_min*"
)
is_conflict = _any_of("penal* *conflict* *konflikt* conflit* incompat* unverträg* конфликт* *冲突*")
ties_items = _any_of(
    "*strafe* malus exclude* exclusion exclusión exclut excluye mutually *ausschl* forbid* cannot "
    "not_with not_together only_if only_together only_after pairs_with paired_with only_with "
    "nur_mit requires prereq* depends depende dependenc* dépend predecessor *voraussetz* штраф* "
    "*惩罚* *罚* *競合* *不能* *同時* zusammen",
    also=is_conflict,
)
needs = _any_of(
    "need braucht benötigt nur_wenn nécessite seulement_si necesita requiere solo_si richiede "
    "solo_se requer precisa só_se vereist alleen_als kräver wymaga tylko_jeśli требует только_если",
    also=ties_items,
)
is_mandatory = _any_of(
    "mandatory compulsory obligat* obrigat* obbligat* *pflicht must_take must_include "
    "must_be_included must_be_taken must_be_done must_be_funded zorunlu verplicht obowiązk* "
    "to_go_ahead must_go_ahead required_by_law legally_required imposé* impuesta* vorgeschrieben* "
    "povinn* pakolli* kötelez* обязат* *必须* *必須* *必选* *필수* non_negotiable "
    "must_be_in_the_plan to_be_in_the_plan has_to_be_included has_to_be_done cannot_be_dropped"
)
is_required = _any_of(
    "require* must forced force locked committed essential always banned pflicht* muss doit debe "
    "deve erforderlich requis* requerid* imprescindible wymagan* statutory "
    "gesetzlich* wettelijk* réglementaire *必*",
    also=is_mandatory,
)
is_quantity = _any_of(
    "quanti* qty qté qtd qtde count copies unit pieces pcs stock inventory availab* avail supply "
    "multiplicity limit bound ub on_hand hand many *anzahl *menge stück* *bestand cantidad* "
    "unidades existencias disponib* exemplaires aantal voorraad antal ilość liczba sztuk počet "
    "množství adet miktar määrä darab jumlah колич* кол штук кількість ποσότητα *数量* *個数* "
    "*库存* *在庫* *수량* *개수*"
)
is_filler = _any_of("in on of no nr number num item per upper how de en di во")
is_stock = _any_of(
    "stock inventory qty quantity *bestand *lager almacén magazzino voorraad estoque"
)
is_maximum = _any_of(
    "max maximum maximal* maxim maximo maxima maks* massim* at_most up_to no_more_than not_exceed "
    "höchst* nicht_mehr_als au_plus pas_plus_de no_más_de como_mucho non_più_di não_mais_de "
    "hooguit hoogstens högst najwyżej enintään макс* не_более *最大* *最多* *上限* *최대*"
)
is_extreme = _any_of(
    "min minimum minimal* minimo minima at_least only exactly limit_on cardinality to_be_selected "
    "to_select to_pick to_choose mindest* au_moins al_menos almeno pelo_menos minstens minst "
    "co_najmniej мин минимум *最小* *至少*",
    also=is_maximum,
)
is_a_few = _any_of(
    "four five zwei drei vier fünf deux trois quatre cinq dos tres cuatro cinco due tre quattro "
    "cinque dois duas quatro twee drie vijf två fyra fem dwa dwie trzy cztery два две три четыре"
)
is_set_aside = _any_of("already reserved bereits déjà già reserviert réservé reservado")
is_for_each = _any_of("per each single pro je por par na")
is_alternative = _any_of("alternativ* alternatief variant* wariant* option opción opzione вариант")
is_capacity = _any_of("*capaci* *kapa* *budget* presupuesto orçamento бюджет* *容量* *予算* *预算*")
is_limit = _any_of(
    "*limit* cap availab* allow* ceiling quota constraint *grenze disponib* verfügbar* beschikba* "
    "tillgäng* dostępn* enveloppe plafond лимит* предел*",
    also=is_capacity,
)
# What a sheet has worked out, or says about itself.
is_result = _any_of(
    "used remaining unused left slack utili* spent objective selected chosen packed result "
    "solution optimal optimum best assignment verbraucht rest"
)
is_of_the_capacity = _any_of("money fund cash space room amount total weight kg", also=is_limit)
is_statistic = _any_of(
    "degree clique density ratio tightness weights values profits coefficient range time_limit "
    "edge connected neighbo* iteration optim* best max_profit maximum_profit max_value seconds"
)
describes = _any_of(
    "id nr index code sku year jahr année año date ratio rate density rank rating note comment* "
    "remark description category class grade priority take pick select* chosen decision x y lat* "
    "lon* coord* position total sum n page exercise scenario run greedy problem week phone meta* "
    "generator version revision seed observa* osserva* *merkung* remarque opmerking* uwagi"
)
