"""The French and Spanish headers of each field. In a sheet with both, an English header wins."""

_CYCLE = "Temps de cycle, Durée du cycle, Durée de rotation, Tiempo de ciclo, Días de ciclo, Ciclo"
_PRODUCT = "Produit, Marchandise, Producto, Mercancía"
_HEADERS = {
    "car": "Wagon, Wagon-citerne, No de wagon, N° de wagon, N° wagon, No wagon, Numéro de wagon, "
    "Numéro du wagon, Carro, Carro tanque, Vagón, No de carro, No carro, Número de carro, "
    "Número de vagón, Equipo",
    "car_mark": "Initiales, Marque, Iniciales, Inicial",
    "car_digits": "Numéro, Número",
    "origin": "Origine, Gare d'origine, Ville d'origine, Provenance, Départ, Usine, Origen, "
    "Estación de origen, Estación origen, Ciudad de origen, Ciudad origen, Planta",
    "destination": "Gare de destination, Ville de destination, Destinataire, Destino, "
    "Estación de destino, Estación destino, Ciudad de destino, Ciudad destino",
    "lane": "Trajet, Itinéraire, Ruta, Trayecto",
    "origin_state": "Province d'origine, Province origine, État d'origine, Estado de origen, "
    "Estado origen",
    "destination_state": "Province de destination, Province destination, État de destination, "
    "Estado de destino, Estado destino",
    "volume": "Quantité, Qté, Volume net, Quantité expédiée, Poids net, Volumen, Cantidad, "
    "Volumen neto, Cantidad enviada, Peso neto",
    "unit": "Unité, Unité de mesure, UdM, Unidad, Unidad de medida",
    "ship_date": "Date d'expédition, Date expédition, Date d'envoi, Date de départ, "
    "Date de chargement, Fecha de embarque, Fecha embarque, Fecha de envío, Fecha envío, "
    "Fecha de salida, Fecha de carga, Fecha",
    "order_date": "Date demandée, Fecha solicitada, Fecha requerida",
    "placement_date": "Date d'arrivée, Date de livraison, Fecha de llegada, Fecha de entrega",
    "empty_release": "Date de libération, Fecha de liberación",
    "return_date": "Date de retour, Fecha de regreso, Fecha de retorno",
    "product": _PRODUCT,
    "products": f"Produits, Productos, {_PRODUCT}",
    "origin_dwell": "Séjour à l'origine, Attente à l'origine, Estadía en origen",
    "loaded_transit": "Transit chargé, Transit en charge, Tránsito cargado",
    "destination_dwell": "Séjour à destination, Attente à destination, Estadía en destino",
    "empty_transit": "Transit à vide, Transit vide, Tránsito vacío",
    "cycle_time": _CYCLE,
    "average_cycle_time": f"Temps de cycle moyen, Tiempo de ciclo promedio, {_CYCLE}",
    "optimal_cycle_time": "Temps de cycle optimal, Tiempo de ciclo óptimo",
    "recommended_cycle_time": "Temps de cycle recommandé, Tiempo de ciclo recomendado",
    "density": "Densité, Masse volumique, Densidad",
    "strength": "Titre alcoométrique, Degré d'alcool, Graduación, Grado alcohólico",
    "load_status": "Chargé/Vide, Cargado/Vacío",
    "weight_limit": "Limite de poids, Poids maximal, Límite de peso, Peso máximo",
    "loading_days": "Jours de chargement, Días de carga",
    "capacity": "Capacité, Capacidad",
    "type": "Type de wagon, Tipo, Tipo de carro",
    "monthly_cost": "Coût mensuel, Loyer mensuel, Loyer, Coût, Costo mensual, Renta mensual, "
    "Renta, Costo",
    "currency": "Devise, Monnaie, Moneda, Divisa",
    "tare": "Poids à vide, Tara",
    "lease_end": "Fin du bail, Fin de bail, Fin de location, Fin del contrato, Fin de contrato, "
    "Fin del arrendamiento, Vencimiento",
    "lessor": "Bailleur, Loueur, Arrendador, Arrendadora",
    "lease": "Bail, Contrat, Contrato",
    "month": "Mois, Période, Mes, Periodo, Fecha",
    "loads": "Chargements, Wagons, Cargas, Carros",
    "term": "Durée, Plazo",
    "lead_time": "Délai, Délai de livraison, Tiempo de entrega",
    "available": "Disponibles",
    "freight": "Fret, Coût du fret, Flete, Costo de flete",
    "time": "Date et heure, Heure, Fecha y hora, Hora",
    "date": "Fecha",
    "day": "Jour, Día",
    "event": "Événement, Code d'événement, Evento, Código de evento",
    "place": "Lieu, Emplacement, Ville, Gare, Ubicación, Ciudad, Estación",
}


def translations(key: str) -> list[str]:
    """Return the French and Spanish headers of the field with this key, the likeliest first."""
    return _HEADERS[key].split(", ") if key in _HEADERS else []
