"""The Net Benefits Test (4.5.7.1 of the DER filing). Its four steps are the tariff's; how each is done is assumed."""
