"""The real-time market: RTC, RTD and RTD-CAM (4.4), or BME and SCD (4.14 and 4.15 of 2001)."""
